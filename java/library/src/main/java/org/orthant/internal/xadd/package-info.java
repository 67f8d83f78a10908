/** The nodes and the case calculus behind {@code org.orthant.xadd}. */
@NullMarked
package org.orthant.internal.xadd;

import org.jspecify.annotations.NullMarked;
