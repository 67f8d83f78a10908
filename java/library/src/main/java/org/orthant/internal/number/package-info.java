/** Integer algorithms and short decimals, under the rationals. */
@NullMarked
package org.orthant.internal.number;

import org.jspecify.annotations.NullMarked;
