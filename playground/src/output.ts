// What a program has written, of which only the end is kept.

export interface Piece {
  isError: boolean;
  text: string;
}

/** Laying out more would slow the page. A line or a piece costs as much as so many characters. */
const ROOM = 100_000;
const COST_OF_A_LINE = 40;
const COST_OF_A_PIECE = 200;

function costOf(text: string): number {
  return text.length + COST_OF_A_LINE * (text.split("\n").length - 1);
}

export class Output {
  pieces: Piece[] = [];
  isCut = false;
  private cost = 0;

  add({ isError, text }: Piece): void {
    const last = this.pieces.at(-1);
    if (last?.isError === isError) {
      last.text += text;
    } else {
      this.pieces.push({ isError, text });
      this.cost += COST_OF_A_PIECE;
    }
    this.cost += costOf(text);
    // Cutting at every addition would copy the rest every time.
    if (this.cost > 2 * ROOM) this.cut();
  }

  private cut(): void {
    const kept: Piece[] = [];
    let room = ROOM;
    for (const { isError, text } of this.pieces.toReversed()) {
      if (room <= 0) break;
      const cost = costOf(text) + COST_OF_A_PIECE;
      kept.push({ isError, text: text.slice(-Math.ceil((text.length * room) / cost)) });
      room -= cost;
    }
    this.pieces = kept.reverse();
    this.cost = ROOM;
    this.isCut = true;
  }
}
