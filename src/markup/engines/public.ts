export { liquidEngine } from './liquid.ts'
