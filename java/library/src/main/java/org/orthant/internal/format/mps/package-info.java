/** The MPS format, fixed and free. */
@NullMarked
package org.orthant.internal.format.mps;

import org.jspecify.annotations.NullMarked;
