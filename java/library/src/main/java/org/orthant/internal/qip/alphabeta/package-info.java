/** Alpha-beta search with a transposition table and LP bounds. */
@NullMarked
package org.orthant.internal.qip.alphabeta;

import org.jspecify.annotations.NullMarked;
