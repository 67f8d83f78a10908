/** The envelope of every stored JSON file: its format, its version and its model. */
@NullMarked
package org.orthant.internal.format.stored;

import org.jspecify.annotations.NullMarked;
