from ebuildkit_hub.versions import LooseVersion

__all__ = ["LooseVersion"]
