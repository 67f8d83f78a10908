/** What the commands share: options, exit codes, Ctrl-C and the console. */
@NullMarked
package org.orthant.cli.common;

import org.jspecify.annotations.NullMarked;
