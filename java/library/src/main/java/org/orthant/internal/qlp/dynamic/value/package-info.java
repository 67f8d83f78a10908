/** The two pictures of a cost-to-go function, and the small LPs that play a stage against them. */
@NullMarked
package org.orthant.internal.qlp.dynamic.value;

import org.jspecify.annotations.NullMarked;
