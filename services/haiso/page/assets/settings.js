// What the operator has set for this gateway: `tiles`, `has_roads` and `max_request_bytes`.

export const SETTINGS = JSON.parse(document.documentElement.dataset.settings);
