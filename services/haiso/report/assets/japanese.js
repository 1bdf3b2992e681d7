export const JAPANESE = {};
