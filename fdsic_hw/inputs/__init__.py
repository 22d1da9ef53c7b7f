"""What a canceller is fed: simulated and measured radios, their bad days, and the static fit."""
