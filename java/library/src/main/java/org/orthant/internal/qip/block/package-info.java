/** Searches a game with a cost one whole block at a time, under bounds from scenarios. */
@NullMarked
package org.orthant.internal.qip.block;

import org.jspecify.annotations.NullMarked;
