"""The lanes under a video's curve: states, EEG against ECG, skin conductance and heat flux."""
