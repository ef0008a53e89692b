export { createHandler, type Handler, type HandlerOptions } from './handler.ts'
export { type Preview, type ServeOptions, serve } from './serve.ts'
