package app;

import base.Account;
import java.io.IOException;
import java.io.Reader;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** Protected access across packages, nests, and objects that are uninitialised across branches. */
public class Savings extends Account {
  private double rate;

  public Savings(boolean bonus, double rate) {
    super(bonus ? 100L : rate > 1 ? 10L : 0L);
    this.rate = rate;
  }

  public Savings(Account other) {
    this(other == null, other instanceof Savings savings ? savings.rate : 0.5);
  }

  long merge(Savings other, Account plain) throws CloneNotSupportedException {
    other.credit(balance);
    super.credit(plain.balance());
    other.balance = opened + Account.open().balance();
    notes = other.notes.clone();
    return ((Savings) other.clone()).balance++;
  }

  Object statement(int lines, Account plain) {
    Account chosen = lines > 0 ? this : plain;
    return new StringBuilder(lines > 1 ? String.valueOf(new Savings(lines > 2 ? chosen : null).rate) : "none");
  }

  synchronized int load(Reader source, Object lock) {
    try (Reader reader = source) {
      synchronized (lock) {
        return reader.read();
      }
    } catch (IOException | IllegalStateException error) {
      throw new IllegalArgumentException(error);
    } finally {
      rate = 0;
    }
  }

  Supplier<LongConsumer> deposits(int fee) {
    return () -> fee == 0 ? this::credit : amount -> credit(amount - fee);
  }

  class Interest extends Account {
    private Interest(int years) {
      super((long) (rate * years));
    }

    Runnable payer(long extra) {
      return new Runnable() {
        @Override
        public void run() {
          Savings.this.credit(new Interest(1).balance + extra);
        }
      };
    }
  }
}
