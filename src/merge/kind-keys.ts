/** Keys that say what the others are for: the `options` of one `loader` do not suit another. */
export const KIND_OF_THING =
  /^(?:type|kind|test|loader|parser|preset|provider|adapter|driver|dialect|engine|strategy|algorithm)$/;
