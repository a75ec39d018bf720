/** The names of fields, and the sets of them that records have. Both come from a model's text, so they are interned. */

const FIELDS = new Map<string, Field>();
const SHAPES = new Map<string, Shape>();

export class Field {
  private constructor(
    readonly name: string,
    readonly id: number,
  ) {}

  static named(name: string): Field {
    const field = FIELDS.get(name) ?? new Field(name, FIELDS.size);
    FIELDS.set(name, field);
    return field;
  }
}

export class Shape {
  /** By a field's id, its place or -1. Generated code reads it directly. */
  readonly places: readonly number[];

  private constructor(
    /** Sorted by name. */
    readonly fields: readonly Field[],
  ) {
    const places: number[] = [];
    for (const [place, { id }] of fields.entries()) {
      while (places.length <= id) places.push(-1);
      places[id] = place;
    }
    this.places = places;
  }

  /** The fields are distinct, and in any order. */
  static of(fields: readonly Field[]): Shape {
    const sorted = fields.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const key = sorted.map(({ id }) => id).join();
    const shape = SHAPES.get(key) ?? new Shape(sorted);
    SHAPES.set(key, shape);
    return shape;
  }

  /** -1 if it has no such field. */
  placeOf({ id }: Field): number {
    return id < this.places.length ? this.places[id] : -1;
  }
}
