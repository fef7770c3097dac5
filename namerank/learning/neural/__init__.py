"""The layers of a recurrent network, their gradients, and Adam."""
