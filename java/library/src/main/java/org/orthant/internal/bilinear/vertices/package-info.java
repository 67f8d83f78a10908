/** Solves a component by enumerating the vertices of its outer blocks. */
@NullMarked
package org.orthant.internal.bilinear.vertices;

import org.jspecify.annotations.NullMarked;
