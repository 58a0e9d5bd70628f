// What the playground takes from the explorer's page.

export type { Span, Stage } from "../../src/render/page/data.js";
export { byId, clamp, make, onKeys } from "../../src/render/page/dom.js";
export { Link, type SourcePane } from "../../src/render/page/link.js";
export { UNREACHED, stagesAt, viewOf } from "../../src/render/page/stages.js";
export { emptyView } from "../../src/render/page/views.js";
