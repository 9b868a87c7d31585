// scripts/viewer-assets.ts makes browser-assets.js from ../browser. Builds and tests run it first.

export const LIVE_SCRIPT: string;
export const LIVE_STYLES: string;
export const SITE_SCRIPT: string;
export const SITE_STYLES: string;
