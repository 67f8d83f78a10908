/** The polyhedra of cddlib and lrs. */
@NullMarked
package org.orthant.internal.format.ine;

import org.jspecify.annotations.NullMarked;
