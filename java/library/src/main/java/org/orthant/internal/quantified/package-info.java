/** Rewrites a game as an equivalent one with binary integers, or with no uncertainty set. */
@NullMarked
package org.orthant.internal.quantified;

import org.jspecify.annotations.NullMarked;
