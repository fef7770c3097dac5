// The page's start. Each part listens to its own elements.

import "./one-name.js";
import "./search.js";
import { restoreWork } from "./column.js";
import { refreshServed } from "./served.js";

await refreshServed();
await restoreWork();
