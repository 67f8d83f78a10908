/** Polynomials and decision diagrams as text. */
@NullMarked
package org.orthant.internal.format.formula;

import org.jspecify.annotations.NullMarked;
