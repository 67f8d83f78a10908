/** The uncertainty set: its worst cases, its dual and its vertices. */
@NullMarked
package org.orthant.internal.qlp.uncertainty;

import org.jspecify.annotations.NullMarked;
