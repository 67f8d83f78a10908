/** Tables of the adversary's moves, as spreadsheets save them. */
@NullMarked
package org.orthant.internal.format.csv;

import org.jspecify.annotations.NullMarked;
