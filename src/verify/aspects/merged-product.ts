import type { Edge, Product } from "../graph/node";

/** Adds to a target's product the providers of the aspects on an edge to it. */
export function withAspects(product: Product, { aspects }: Edge): Product {
  return aspects === "unknown"
    ? { ...product, hasOther: (provider) => product.hasOther(provider) || undefined }
    : product;
}
