/** Floating-point tools that several solvers share: matrices, dictionaries and safe bounds. */
@NullMarked
package org.orthant.internal.linear;

import org.jspecify.annotations.NullMarked;
