package io.relattice.internal.files;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;

/** Gives mapped files back without waiting for the garbage collector. */
public final class Mappings {
  // Later versions warn on standard error when Unsafe is used, and there the collector has to do.
  private static final int LAST_QUIET_JAVA = 23;

  private Mappings() {}

  /**
   * Frees a buffer that {@code FileChannel.map} or {@code allocateDirect} returned. Reading it or a
   * slice of it afterwards crashes the JVM.
   */
  public static void release(ByteBuffer mapped) {
    if (!mapped.isDirect() || Runtime.version().feature() > LAST_QUIET_JAVA) {
      return;
    }
    try {
      Class<?> unsafe = Class.forName("sun.misc.Unsafe");
      Field instance = unsafe.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      unsafe.getMethod("invokeCleaner", ByteBuffer.class).invoke(instance.get(null), mapped);
    } catch (ReflectiveOperationException | SecurityException refused) {
      // The collector unmaps it later.
    }
  }
}
