/** MILPs: the one door to Cbc, and the exact reasoning and search that stand behind it. */
@NullMarked
package org.orthant.internal.milp;

import org.jspecify.annotations.NullMarked;
