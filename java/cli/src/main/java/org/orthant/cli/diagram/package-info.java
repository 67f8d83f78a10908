/** The command {@code diagram}. */
@NullMarked
package org.orthant.cli.diagram;

import org.jspecify.annotations.NullMarked;
