/** A large file that is read only when it is needed. `plugins/files.ts` decides how it travels. */
declare module "*?file" {
  const file: import("./download").LargeFile;
  export default file;
}
