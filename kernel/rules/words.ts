/** Entries of a fixed number of words each. They lie in pages, since one array would be copied whenever it grew. */
import { blank } from "../algebra/hashed-keys.js";

/** The words of a page. Every width divides it. */
export const PAGE = 30_720;

export class Words {
  /** The page that `take` last gave a place in. The first one grows as it is filled. */
  page: unknown[] = blank(0);
  private pages = [this.page];
  /** The number of that page, and of the words in it. */
  private full = 0;
  private end = 0;

  constructor(private readonly width: number) {}

  /** In words. */
  get size(): number {
    return this.full * PAGE + this.end;
  }

  /** Where in `page` a new entry goes. */
  take(): number {
    if (this.end === PAGE) this.turnTo(this.full + 1, 0);
    const { end } = this;
    this.end = end + this.width;
    return end;
  }

  /** Goes back to an earlier size. */
  truncate(size: number): void {
    if (this.full === 0) this.end = size;
    else this.turnTo(Math.floor(size / PAGE), size % PAGE);
  }

  /** Empties it, and gives back all pages but the first. */
  release(): void {
    this.truncate(0);
    this.pages.length = 1;
  }

  byPage(visit: (page: unknown[], end: number) => void): void {
    for (let index = 0; index <= this.full; index++) visit(this.pages[index], this.endOf(index));
  }

  every(test: (page: unknown[], at: number) => boolean): boolean {
    for (let index = 0; index <= this.full; index++)
      for (let at = 0; at < this.endOf(index); at += this.width) if (!test(this.pages[index], at)) return false;
    return true;
  }

  backwards(visit: (page: unknown[], at: number) => void): void {
    for (let index = this.full; index >= 0; index--)
      for (let at = this.endOf(index) - this.width; at >= 0; at -= this.width) visit(this.pages[index], at);
  }

  private endOf(index: number): number {
    return index < this.full ? PAGE : this.end;
  }

  private turnTo(index: number, end: number): void {
    this.pages[index] ??= blank(PAGE);
    this.page = this.pages[index];
    this.full = index;
    this.end = end;
  }
}
