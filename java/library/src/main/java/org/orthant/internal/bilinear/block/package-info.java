/** Minimises a linear cost over one block, by its generators, an LP or a MILP. */
@NullMarked
package org.orthant.internal.bilinear.block;

import org.jspecify.annotations.NullMarked;
