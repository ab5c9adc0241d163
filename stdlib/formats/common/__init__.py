"""What the formats share: finding and decoding text, numbers, and safe writing."""
