/** A robust game in stages, and the LPs that bound it from either side. */
@NullMarked
package org.orthant.internal.qlp.robust.form;

import org.jspecify.annotations.NullMarked;
