/** Spatial branch and bound over McCormick relaxations. */
@NullMarked
package org.orthant.internal.bilinear.spatial;

import org.jspecify.annotations.NullMarked;
