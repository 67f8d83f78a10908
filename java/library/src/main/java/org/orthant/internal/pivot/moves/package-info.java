/** The legal moves of the primal and of the dual simplex method, in one form for every search. */
@NullMarked
package org.orthant.internal.pivot.moves;

import org.jspecify.annotations.NullMarked;
