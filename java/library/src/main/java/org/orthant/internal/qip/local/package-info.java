/** Finds plans in which each part of a game answers only the moves that touch it. */
@NullMarked
package org.orthant.internal.qip.local;

import org.jspecify.annotations.NullMarked;
