type Without<Text extends string, Mark extends string> = Text extends `${infer Left}${Mark}${infer Right}`
  ? `${Left}${Without<Right, Mark>}`
  : Text

type Loose<Key> = Key extends string ? Lowercase<Without<Without<Without<Key, '_'>, '-'>, ' '>> : never

type Member<Item, Key> = { [Name in keyof Item]-?: Loose<Name> extends Loose<Key> ? Name : never }[keyof Item] &
  keyof Item

type Follows<Item, Path extends string> = string extends keyof Item
  ? true
  : unknown extends Item
    ? true
    : Path extends `${infer Key}.${infer Rest}`
      ? [Member<Item, Key>] extends [never]
        ? false
        : Follows<NonNullable<Item[Member<Item, Key>]>, Rest>
      : [Member<Item, Path>] extends [never]
        ? false
        : true

type Placeholders<Pattern extends string> = Pattern extends `${string}{${infer Inside}}${infer Rest}`
  ? (Inside extends `${infer Path}:${string}` ? Path : Inside) | Placeholders<Rest>
  : never

type Unknown<Item, Path> = Path extends string
  ? string extends Path
    ? never
    : true extends (Item extends unknown ? Follows<Item, Path> : never)
      ? never
      : Path
  : never

/** The pattern itself if the item has all its keys, else a message that no pattern is assignable to. */
export type CheckedPattern<Pattern extends string, Item> = [Item] extends [never]
  ? Pattern
  : [Unknown<Item, Placeholders<Pattern>>] extends [never]
    ? Pattern
    : `The item has no {${Unknown<Item, Placeholders<Pattern>>}}`
