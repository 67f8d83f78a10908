/** The CPLEX LP format, and its extension by quantifiers. */
@NullMarked
package org.orthant.internal.format.lp;

import org.jspecify.annotations.NullMarked;
