/** Polyhedra in exact arithmetic: a simplex dictionary, vertex enumeration and redundancy. */
@NullMarked
package org.orthant.internal.polyhedra;

import org.jspecify.annotations.NullMarked;
