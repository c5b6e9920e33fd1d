"""What the bot does. No handler knows its platform, touches the network or reads a clock."""

from domain.moved_modules import keep_old_paths

keep_old_paths(__name__)
