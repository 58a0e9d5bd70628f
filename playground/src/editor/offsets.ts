// letc counts the bytes of a text in UTF-8, and the editor its units in UTF-16.

export class Offsets {
  /** For each unit, and for the end, the bytes before it. */
  private readonly bytesBefore: Uint32Array;

  constructor(text: string) {
    this.bytesBefore = new Uint32Array(text.length + 1);
    let unit = 0;
    let bytes = 0;
    for (const character of text) {
      this.bytesBefore.fill(bytes, unit, unit + character.length);
      unit += character.length;
      bytes += sizeOf(character);
    }
    this.bytesBefore[unit] = bytes;
  }

  get size(): number {
    return this.bytesBefore[this.bytesBefore.length - 1];
  }

  toByte(unit: number): number {
    return this.bytesBefore[unit];
  }

  /** A byte beyond the end stands for the end. */
  toUnit(byte: number): number {
    let low = 0;
    let high = this.bytesBefore.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.bytesBefore[middle] < byte) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  range({ start, end }: { start: number; end: number }): { from: number; to: number } {
    return { from: this.toUnit(start), to: this.toUnit(end) };
  }
}

function sizeOf(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x80) return 1;
  if (code < 0x800) return 2;
  return code < 0x10000 ? 3 : 4;
}
