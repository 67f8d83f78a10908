/** The command {@code generate}. */
@NullMarked
package org.orthant.cli.generate;

import org.jspecify.annotations.NullMarked;
