/** Examines the native libraries and GPUs of this machine. */
@NullMarked
package org.orthant.internal.doctor;

import org.jspecify.annotations.NullMarked;
