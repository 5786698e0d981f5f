"""The science of attnweb: arrays in, arrays out, and no Django."""
