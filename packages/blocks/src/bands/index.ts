export { completionOrder, inCompletionOrder, indexOfDetail } from './completed.js';
export type { CompletedBands } from './completed.js';
export { frameStore, requireStoreFits } from './frame-store.js';
export type { InPlaceTransform, StoreAccess, StoredImage } from './frame-store.js';
export { byLevelAt, roundedBand, tagAt } from './in-place.js';
