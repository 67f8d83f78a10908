/** Linear programs solved without rounding, and the floating-point guesses that speed them up. */
@NullMarked
package org.orthant.internal.exact;

import org.jspecify.annotations.NullMarked;
