/** Quantified Boolean formulas in the QDIMACS format. */
@NullMarked
package org.orthant.internal.format.qbf;

import org.jspecify.annotations.NullMarked;
