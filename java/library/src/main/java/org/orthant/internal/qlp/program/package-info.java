/** LPs that are stated once in rationals, and solved either in doubles or exactly. */
@NullMarked
package org.orthant.internal.qlp.program;

import org.jspecify.annotations.NullMarked;
