/** Reads and writes JSON. */
@NullMarked
package org.orthant.internal.format.json;

import org.jspecify.annotations.NullMarked;
