"""What the bot does. No handler knows its platform, touches the network or reads a clock."""
