/** Solves games of two moves, in which the second player faces an optimisation problem. */
@NullMarked
package org.orthant.internal.qip.bilevel;

import org.jspecify.annotations.NullMarked;
