/** The version of Permuta. A test keeps it equal to the one in the manifests. */
export const VERSION = "0.1.0";
