/** The one way into a file and the one way out: decoding, lines, numbers and atomic writes. */
@NullMarked
package org.orthant.internal.format.text;

import org.jspecify.annotations.NullMarked;
