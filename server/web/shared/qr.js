// Encodes and draws QR codes.

import { element } from "./dom.js";
import { Failure } from "../protocol/exchange.js";

/** @import { Site } from "../protocol/exchange.js" */
/** @import { QrReply } from "../types/api.js" */

/**
 * @typedef {(link: string, site: Site) => Promise<boolean[][]>} Encoder Returns the QR code's rows,
 *   with true for a dark module.
 */

const QR_MARGIN = 4;
const QR_SIZE = 290;

/** @type {Encoder} */
export async function encodeOnServer(link, site) {
  /** @type {QrReply} */
  const { rows } = await site.post(new URL("../../qr", import.meta.url).pathname, { link });
  return modulesOf(rows);
}

/**
 * @param {string[]} rows The server's encoding of a QR code, with "1" for a dark module.
 * @returns {boolean[][]}
 */
export function modulesOf(rows) {
  return rows.map((row) => [...row].map((module) => module === "1"));
}

/**
 * Draws a QR code on a canvas. Dark themes do not recolour a canvas, so the QR code stays dark on
 * white and keeps its quiet zone.
 * @param {boolean[][]} rows
 * @param {string} label
 * @returns {HTMLCanvasElement}
 */
export function drawCode(rows, label) {
  const modules = rows.length + 2 * QR_MARGIN;
  const scale = Math.max(Math.floor(QR_SIZE / modules), 2);
  const side = modules * scale;
  const canvas = element("canvas", {
    width: side,
    height: side,
    role: "img",
    ariaLabel: label,
    id: "qr",
  });
  const context = canvas.getContext("2d");
  if (!context) throw new Failure("other");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, side, side);
  context.fillStyle = "#000";
  rows.forEach((row, y) => {
    row.forEach((dark, x) => {
      if (dark) context.fillRect((x + QR_MARGIN) * scale, (y + QR_MARGIN) * scale, scale, scale);
    });
  });
  return canvas;
}
