//! The shop's picture space (图片空间).

use kaifang::{File, Timestamp, open_api, open_enum};
use serde::{Deserialize, Serialize};

/// Adds a picture. Each call adds another, even of the same file.
#[open_api(
    platform = "top",
    method = "taobao.picture.upload",
    response = PictureReply,
    auth = "required"
)]
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PictureUpload {
    /// The folder to put it in; 0 is the default one.
    pub picture_category_id: u64,
    /// A PNG, JPEG or GIF of at most 3 MB.
    pub img: File,
    /// The file's name, with its extension.
    pub image_input_title: String,
    /// The title, which TOP cuts at 50 characters; the file's name if left out.
    pub title: Option<String>,
    /// Which kind of page it is for.
    pub client_type: Option<ClientType>,
    /// Asks for an `https` URL in the reply.
    pub is_https: Option<bool>,
}

/// The kind of page that a picture is for.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClientType {
    /// A desktop page.
    #[open_enum(value = "client:computer")]
    Computer,
    /// A phone's page: 480 to 620 pixels wide, and at most 960 high.
    #[open_enum(value = "client:phone")]
    Phone,
}

/// A reply that holds one picture.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PictureReply {
    /// The picture.
    pub picture: Picture,
}

/// A picture in the picture space.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Picture {
    /// The picture's id.
    pub picture_id: Option<u64>,
    /// Its folder.
    pub picture_category_id: Option<u64>,
    /// Its whole URL.
    pub picture_path: Option<String>,
    /// Its title.
    pub title: Option<String>,
    /// Its size in bytes.
    pub sizes: Option<u64>,
    /// Its dimensions, such as `450x150`.
    pub pixel: Option<String>,
    /// `unfroze`, `froze` (blocked) or `pass` (reviewed).
    pub status: Option<String>,
    /// When it was added.
    pub created: Option<Timestamp>,
    /// When it last changed.
    pub modified: Option<Timestamp>,
}
