// Why a server has denied a request. The status alone does not say: S3 answers 403 for a wrong
// signature, for one that has expired, and for a missing key unless the caller may list the bucket.

import { isPresigned } from "./address.ts";
import type { Body } from "./body.ts";
import { Failure } from "./failure.ts";

/** S3 gives an error's code and message at the start of a short XML document. */
const ERROR_BYTES = 512;
const EXPIRED = /<Code>ExpiredToken<|<Message>[^<]*\bexpired\b/;
const WRONG_KEY = /<Code>(SignatureDoesNotMatch|InvalidAccessKeyId|RequestTimeTooSkewed)</;

export function isDenial({ status }: Response): boolean {
  return status === 401 || status === 403;
}

/** `url` is the one that was asked for: a file's, or that of a part of a split file. */
export async function denial(
  { status, headers }: Response,
  body: Body,
  url: URL,
  isPart: boolean,
): Promise<Failure> {
  const isXml = /\bxml\b/.test(headers.get("content-type") ?? "");
  const text = isXml ? new TextDecoder().decode(await body.upTo(ERROR_BYTES)) : "";
  const advice = isPart && isPresigned(url)
    ? "a presigned URL signs one path, so it cannot open a split file; presign the file that was " +
      "split, or sign each request"
    : adviceFor(status, text, isPart);
  return new Failure(`the server answered ${status}, access denied`, { advice });
}

function adviceFor(status: number, text: string, isPart: boolean): string {
  if (EXPIRED.test(text)) return "the signature has expired, so sign the request again";
  const code = WRONG_KEY.exec(text)?.[1];
  if (code) return `it refused the signature (${code}), so check the key, the clock and the URL`;
  if (status === 401) return "check the credentials, which may have expired";
  const check = isPart ? "that the part was uploaded, with the access of the index" : "the URL";
  return `S3 and others answer so for a missing file too, so check ${check}, and then any credentials`;
}
