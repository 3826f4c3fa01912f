package base;

/** Protected members for a subclass in another package. */
public class Account implements Cloneable {
  protected static int opened;
  protected long balance;
  protected String[] notes = {};
  int branch;

  protected Account() {
    this(0L);
  }

  protected Account(long balance) {
    this.balance = balance;
    opened++;
  }

  protected void credit(long amount) {
    balance += amount;
  }

  protected static Account open() {
    return new Account();
  }

  public final long balance() {
    return balance;
  }

  public static void transfer(Account from, Account to, long amount) {
    from.credit(-amount);
    to.credit(from.branch == to.branch ? amount : amount - 1);
  }
}
