/** Eliminates one side on XADDs, and writes what is left as a MILP. */
@NullMarked
package org.orthant.internal.bilinear.symbolic;

import org.jspecify.annotations.NullMarked;
