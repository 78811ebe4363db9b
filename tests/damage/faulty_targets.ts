// Targets that go wrong on their fourth case, each in a way that the fuzzer must catch.

function faulty(misbehave) {
  let cases = 0;
  return { make: () => "", check: () => ++cases === 4 ? misbehave() : "sound" };
}

const kept = [];

export const throws = faulty(() => new DataView(new ArrayBuffer(0)).getInt8(0));

export const spins = faulty(() => {
  for (;;);
});

export const fills = faulty(() => {
  for (let i = 0; i < 16; i++) kept.push(new Uint8Array(32 << 20).fill(1));
  for (;;);
});

export const reserves = faulty(() => kept.push(new Uint8Array(2 ** 30)) && "sound");

export const waits = faulty(() => new Promise(() => {}));
