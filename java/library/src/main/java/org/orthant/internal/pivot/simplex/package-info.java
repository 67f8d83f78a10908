/** The scaled LP and the revised simplex method on which every search for a path runs. */
@NullMarked
package org.orthant.internal.pivot.simplex;

import org.jspecify.annotations.NullMarked;
