mod embedded;
mod money;
mod time;
