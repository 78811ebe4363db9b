import { openPaged, type Store } from "../../core/internal.ts";
import { FilePages as Pages } from "../../fs/pages.ts";

export { URL_CACHE_BYTES } from "./open.ts";

export class FilePages extends Pages {
  openStore(): Store {
    return openPaged(this);
  }
}
