"""The `transducer` group, and the recurrent network that only it uses."""
