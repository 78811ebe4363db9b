// Which names the array of `trp embed --lang c` can have.

/** The keywords of C99 and C11, and what <stddef.h>, which the array's file includes, defines. */
const TAKEN_IN_C = `auto break case char const continue default do double else enum extern float for
  goto if inline int long register restrict return short signed sizeof static struct switch typedef
  union unsigned void volatile while _Alignas _Alignof _Atomic _Bool _Complex _Generic _Imaginary
  _Noreturn _Pragma _Static_assert _Thread_local NULL max_align_t ptrdiff_t size_t wchar_t`;

/** Names that only some compilers refuse, under what refuses them. */
const TAKEN_ELSEWHERE: Readonly<Record<string, string>> = {
  "C23 and C++": `alignas alignof bool constexpr false nullptr nullptr_t static_assert thread_local
    true`,
  "C23": "typeof typeof_unqual",
  "GNU C and C++": "asm i386 linux unix",
  "C++": `and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield
    compl concept const_cast consteval constinit decltype delete dynamic_cast explicit export friend
    main mutable namespace new noexcept not not_eq operator or or_eq private protected public
    reinterpret_cast requires static_cast std template this throw try typeid typename using virtual
    xor xor_eq`,
};

/** Any name that starts so is the compiler's to use, as for `__LINE__` or `_BitInt`. */
const RESERVED = /^_[_A-Z]/;

const isAmong = (names: string, name: string): boolean => names.split(/\s+/).includes(name);

/** Whether no C compiler would take the name. */
export function isTakenInC(name: string): boolean {
  return isAmong(TAKEN_IN_C, name);
}

/** The languages or compilers that keep a name for themselves, if any do. */
export function takenBy(name: string): string | undefined {
  if (RESERVED.test(name)) return "compilers";
  return Object.keys(TAKEN_ELSEWHERE).find((taker) => isAmong(TAKEN_ELSEWHERE[taker], name));
}
